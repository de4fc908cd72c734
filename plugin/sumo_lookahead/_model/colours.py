"""The colours of all pictures and charts."""

GREEN, AMBER, RED = "#2a9d5c", "#f0b429", "#d64545"
BLUE, GREY, INK = "#2563b0", "#9aa5b1", "#1f2933"
