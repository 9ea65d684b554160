"""Other people's renderers: running one, judging its picture, and recording what it lacks."""
