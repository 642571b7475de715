"""How results are shown: style, sentences, tables and verdicts."""
