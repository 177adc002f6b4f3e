-- Excel's sandbox lets it start nothing but this. Python needs Excel to answer, so nothing waits.
on Press(action)
	do shell script "/bin/sh \"$HOME/Library/Application Scripts/com.microsoft.Excel/alb_xl.sh\" " & quoted form of action & " >/dev/null 2>&1 &"
	return ""
end Press
