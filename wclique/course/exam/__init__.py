"""Questions on paper that differ for every student, as an exam or as practice."""
