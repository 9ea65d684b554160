"""As much of C as logs need: text to tokens, tokens to closures, and the memory that they use."""
