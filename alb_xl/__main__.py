from alb_xl.cli import main

main()
