"""Starts the command line, or says why it cannot start."""

import sys


def main() -> None:
    """Run a command. If a library does not load, the doctor takes its place."""
    try:
        from alb_xl import cli
    except (ImportError, OSError):
        from alb_xl.excel import doctor
        from alb_xl.excel.log import log_failure

        log_failure(at_start=True)
        sys.exit(doctor.in_place_of_a_command(sys.argv[1:]))
    cli.main()


if __name__ == "__main__":
    main()
