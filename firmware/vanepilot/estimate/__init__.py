"""What she believes about the wind and her own motion. Nothing here drives anything."""
