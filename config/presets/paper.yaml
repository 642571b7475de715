# The table as printed. One row also runs on REBOUND, so that the engines check each other.
reference_in_all: [12]
