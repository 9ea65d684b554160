"""Android's VectorDrawable, read as the platform draws it."""
