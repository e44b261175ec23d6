"""What keeps the transmitter from being left on, or tuned out of its band."""
