"""What programs call: load, draw, export, convert, hit testing and inspection."""
