#!/usr/bin/env python
from solarcost.cli import main

if __name__ == "__main__":
    main()
