Attribute VB_Name = "AlbShapes"
Option Explicit
Option Private Module

' Python calls these two, so that hundreds of shapes take one call. See alb_xl/excel/shapes.py.
' Every member that is used here has been in Excel since 97, on Windows and on the Mac.

Private Const PREFIX As String = "alb-xl shape "
Private Const PARTS As Long = 100
Private Const MARGIN As Long = 3
Private Const FONT_SIZE As Long = 9
Private Const RECTANGLE As Long = 1
Private Const CENTRED As Long = -4108

' Replaces our shapes with those that are listed in some cells, and clears the cells.
Public Sub DrawShapes(ByVal bookName, ByVal sheetName, ByVal cornerAddress, ByVal listAddress)
    Dim sheet As Worksheet, cell As Range, record, index As Long
    Set sheet = Workbooks(bookName).Worksheets(sheetName)
    For index = sheet.Shapes.Count To 1 Step -1
        If Left$(sheet.Shapes(index).Name, Len(PREFIX)) = PREFIX Then sheet.Shapes(index).Delete
    Next
    For Each cell In sheet.Range(listAddress).Cells
        For Each record In Split(Replace(cell.Value, vbCr, vbLf), vbLf)
            DrawShape sheet, sheet.Range(cornerAddress), Split(record, vbTab)
        Next
    Next
    sheet.Range(listAddress).ClearContents
End Sub

Private Sub DrawShape(ByVal sheet As Worksheet, ByVal corner As Range, ByVal fields)
    Dim first As Range, last As Range, drawn As Shape, words As String, index As Long
    Set first = corner.Offset(0, CLng(fields(1)))
    Set last = corner.Offset(0, CLng(fields(2)))
    Set drawn = sheet.Shapes.AddShape(RECTANGLE, first.Left + MARGIN, corner.Top + CLng(fields(3)) / PARTS, _
        last.Left + last.Width - first.Left - 2 * MARGIN, CLng(fields(4)) / PARTS)
    drawn.Name = fields(0)
    drawn.Line.Weight = CLng(fields(5)) / PARTS
    drawn.Fill.ForeColor.RGB = CLng(fields(6))
    drawn.Line.ForeColor.RGB = CLng(fields(7))
    If UBound(fields) < 9 Then Exit Sub
    words = fields(9)
    For index = 10 To UBound(fields)
        words = words & vbLf & fields(index)
    Next
    With drawn.TextFrame
        .Characters.Text = words
        .Characters.Font.Size = FONT_SIZE
        .Characters.Font.Color = CLng(fields(8))
        .HorizontalAlignment = CENTRED
        .VerticalAlignment = CENTRED
        .MarginLeft = 1
        .MarginRight = 1
        .MarginTop = 0
        .MarginBottom = 0
    End With
End Sub

' Returns a line for each of our shapes: its name, and its two edges in hundredths of a column.
Public Function ShapePlaces(ByVal bookName, ByVal sheetName) As String
    Dim drawn As Shape, found As String
    For Each drawn In Workbooks(bookName).Worksheets(sheetName).Shapes
        If Left$(drawn.Name, Len(PREFIX)) = PREFIX Then
            found = found & drawn.Name & vbTab & InColumns(drawn.Left, drawn.TopLeftCell) & vbTab & _
                InColumns(drawn.Left + drawn.Width, drawn.BottomRightCell) & vbLf
        End If
    Next
    ShapePlaces = found
End Function

Private Function InColumns(ByVal points As Double, ByVal cell As Range) As Long
    InColumns = PARTS * cell.Column
    If cell.Width > 0 Then InColumns = PARTS * cell.Column + Int(PARTS * (points - cell.Left) / cell.Width)
End Function
