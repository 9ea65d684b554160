"""Android's VectorDrawable."""
