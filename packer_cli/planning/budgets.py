"""How the planner divides its effort.

Work is counted in default searches of one container, each about three seconds on two cores. A share is
of the work, and of the time that is left under `--time-limit`.
"""

# The paper's solvers beside the block search. They almost never win, so they get little of a time limit.
HEURISTIC_WORK = 0.1
HYBRID_SHARE = 0.05
# Kept back from the search, where a part load may have to be laid out again.
FINISHING_SHARE = 0.1
GRACE_SECONDS = 0.1  # that finishing may run over

# Any number of containers together get at most this, so that large shipments end in good time.
MOST_FLEET_WORK = 3
QUICK_WORK = 0.01  # enough to tell roughly what a container takes
# The share by which each step of the fleet search ends. The first fleet is as a rule only a start.
FIRST_FLEET_UNTIL, ONLY_FLEET_UNTIL = 0.3, 0.5
COLUMNS_UNTIL, REPACKING_UNTIL = 0.7, 0.9
# While it is unknown whether everything fits, half is kept for loading as much as will go.
COLUMNS_UNSURE_UNTIL, REPACKING_UNSURE_UNTIL, OVERFLOW_SHARE = 0.3, 0.5, 0.5
TYPE_CHOICE_SHARE = 0.3  # of one container's effort, to find the type that takes most

# What the choice of containers gets where groups or fillers are seen to after it.
SEARCH_SHARE = 0.6
REGROUPING_SHARE = 0.2  # of the time, kept back where there are only lines and weights to see to
KEPT_SHARE = 0.5  # of the time, for containers that have been begun
# Sharing the cargo out again among the chosen containers: the work for each, and the least and most in all.
REGROUPING_WORK, LEAST_REGROUPING_WORK, MOST_REGROUPING_WORK = 0.4, 1.0, 6.0
# The tries at getting all of a given cargo into a container. A try that succeeds ends early.
PROOF_WORKS = (0.003, 0.08)
SCREENING_WORKS = (0.001, 0.3)  # for one set or strict group, which is left behind if they fail
OFFER_SHARE = 1 / 6  # of a container's effort, for one offer of whole sets and groups
FILLER_WORK = 0.7  # for each distinct load, up to MOST_FLEET_WORK in all

# One of a few trials, such as the five that merge priorities; the best of them gets the rest.
TRIAL_SHARE, TRIAL_WORK = 0.06, 0.03
# One try at laying out a part load. Most are probes, of which a bisection makes a dozen.
PROBE_WORK, PATIENT_WORK = 0.002, 0.02
HINT_WORK = 0.01  # for a plan without one of the assumed rules
