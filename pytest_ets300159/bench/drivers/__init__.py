"""The instruments, the terminal and the operator, each behind a protocol."""
