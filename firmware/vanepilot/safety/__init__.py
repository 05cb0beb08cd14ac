"""What stands between the sensors and the laws, and between the laws and the motors."""
