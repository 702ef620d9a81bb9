"""The fleet page: its register, and a module for each question that it answers."""
