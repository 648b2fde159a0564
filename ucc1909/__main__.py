from ucc1909.gateway.cli import main

main()
