"""Small tools that know nothing of routing. Every folder of tspkit may use any file here."""
