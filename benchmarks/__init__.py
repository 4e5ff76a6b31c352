"""The scripts that print the figures of docs/benchmarks.md: python -m benchmarks.NAME --help"""
