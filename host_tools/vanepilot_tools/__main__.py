from vanepilot_tools.cli import main

main()
