"""From source text to tokens: the scanner and the preprocessor. It may import `language`."""
