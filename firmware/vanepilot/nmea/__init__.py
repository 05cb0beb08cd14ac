"""NMEA 0183 sentences, in and out."""
