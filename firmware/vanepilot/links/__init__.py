"""Wi-Fi, the web server and radios. They read the status and give orders, between two ticks."""
