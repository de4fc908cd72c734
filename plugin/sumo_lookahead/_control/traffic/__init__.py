"""How fast each lane discharges in each stage: learnt from its loop, and modelled."""
