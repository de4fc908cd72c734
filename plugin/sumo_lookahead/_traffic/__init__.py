"""A vehicle-by-vehicle model of the roads around one signal, in which plans are played out."""
