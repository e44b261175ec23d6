"""What every layer uses: numbers as text, errors, and safe writing of files."""
