"""What every solver is handed, and the steps that several of them share.

A solver is a function `(problem, request, best, *, options...)`. The `Request` holds its `Budget`,
and `best` is the `Outcome` that it keeps current. Any solver may use any file here.
"""
