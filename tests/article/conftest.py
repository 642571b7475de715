from made_up_runs import *  # noqa: F403
