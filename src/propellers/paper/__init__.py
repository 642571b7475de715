"""The paper: `analysis` turns series and run files into frozen records, `figures` shows those
records, `claims` judges the paper's statements by them, and `article` writes it all up.
"""
