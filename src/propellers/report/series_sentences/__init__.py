"""The results for one series as plain sentences: the answer first, then what it rests on."""
