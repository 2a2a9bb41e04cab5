"""The conditions and sums that rule files and ranking files share, and what they can look at."""
