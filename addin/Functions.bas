Attribute VB_Name = "Functions"
Option Explicit

' Each worksheet function hands over to the one of the same name in alb_xl/excel/functions.py.

Public Function ALB_STATIONS(tasks, cycle_time, Optional time_limit, Optional settings)
    Dim answer
    Ask "alb_stations", Array(tasks, cycle_time, time_limit, settings), answer
    ALB_STATIONS = answer
End Function

Public Function ALB_CYCLE_TIME(tasks, stations, Optional time_limit, Optional settings)
    Dim answer
    Ask "alb_cycle_time", Array(tasks, stations, time_limit, settings), answer
    ALB_CYCLE_TIME = answer
End Function

Public Function ALB_IDLE_TIME(tasks, Optional min_cycle, Optional max_cycle, Optional min_stations, _
        Optional max_stations, Optional time_limit, Optional settings)
    Dim answer
    Ask "alb_idle_time", Array(tasks, min_cycle, max_cycle, _
        min_stations, max_stations, time_limit, settings), answer
    ALB_IDLE_TIME = answer
End Function

Public Function ALB_MOVES(tasks, cycle_time, Optional stations, Optional time_limit, Optional settings)
    Dim answer
    Ask "alb_moves", Array(tasks, cycle_time, stations, time_limit, settings), answer
    ALB_MOVES = answer
End Function

Public Function ALB_BALANCE(tasks, Optional cycle_time, Optional stations, Optional min_cycle, _
        Optional max_cycle, Optional min_stations, Optional max_stations, Optional time_limit, Optional settings)
    Dim answer
    Ask "alb_balance", Array(tasks, cycle_time, stations, min_cycle, _
        max_cycle, min_stations, max_stations, time_limit, settings), answer
    ALB_BALANCE = answer
End Function

Public Function ALB_SUMMARY(tasks, Optional cycle_time, Optional stations, Optional min_cycle, _
        Optional max_cycle, Optional min_stations, Optional max_stations, Optional time_limit, Optional settings)
    Dim answer
    Ask "alb_summary", Array(tasks, cycle_time, stations, min_cycle, _
        max_cycle, min_stations, max_stations, time_limit, settings), answer
    ALB_SUMMARY = answer
End Function

Public Function ALB_FRONTIER(tasks, Optional min_stations, Optional max_stations, Optional time_limit, _
        Optional settings)
    Dim answer
    Ask "alb_frontier", Array(tasks, min_stations, max_stations, _
        time_limit, settings), answer
    ALB_FRONTIER = answer
End Function

Public Function ALB_CHECK(tasks, assignment, Optional cycle_time, Optional settings)
    Dim answer
    Ask "alb_check", Array(tasks, assignment, cycle_time, settings), answer
    ALB_CHECK = answer
End Function

Public Function ALB_PLAN(tasks, periods, Optional time_limit, Optional settings)
    Dim answer
    Ask "alb_plan", Array(tasks, periods, time_limit, settings), answer
    ALB_PLAN = answer
End Function
