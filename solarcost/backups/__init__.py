"""A backup is a ZIP file around an SQLite database, whichever database the site runs on."""
