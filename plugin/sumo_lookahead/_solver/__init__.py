"""Problem in, plan out. Knows nothing of SUMO or of loops.

The method is that of Riedel and Brunner, chapter 5. Its five conditions are
`generating_rule` and `generating_strategy` in `generating`, `cost_function` in `cost`, and
`comparison_condition` and `comparison_rule` in `comparison`. Coupled signals are in `coupled`.
"""
