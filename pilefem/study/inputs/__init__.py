"""What each case of a study is given: lists, ranges, samples and the rows of a table."""
