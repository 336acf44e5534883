"""Result files and other programs' files."""
