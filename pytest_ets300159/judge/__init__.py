"""How evidence becomes a verdict. What is demanded is handed in, from `standards`.

Nothing here imports pytest, PyVISA or matplotlib, or touches a file.
"""
