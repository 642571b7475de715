"""The paper, figure by figure.

A figure's package has three modules: `analysis` turns series or run files into one frozen record,
`drawing` shows that record, and `claims` judges the paper's statements by it.
"""
