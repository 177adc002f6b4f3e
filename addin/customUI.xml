<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="albTab" label="alb-xl">
        <group id="albGroupStart" label="Start">
          <button id="albUseSelection" label="Use selection" size="normal" imageMso="TableInsertExcel"
                  onAction="AlbRibbon.OnUseSelection" screentip="Use selection"
                  supertip="Copy your own task table into a new line. Your table stays as it is." />
          <button id="albColumns" label="Columns" size="normal" imageMso="ConvertTextToTable"
                  onAction="AlbRibbon.OnColumns" screentip="Columns"
                  supertip="See how your own table is read, and correct that." />
          <button id="albUpdateTasks" label="Update tasks" size="normal" imageMso="RefreshAll"
                  onAction="AlbRibbon.OnUpdateTasks" screentip="Update tasks"
                  supertip="Merge the selected table into the line, by task id. Stations and rules stay." />
          <menu id="albMenuNew" label="New" imageMso="FileNew"
                screentip="New" supertip="Start from an empty line or from an example.">
            <button id="albNewLine" label="New line" imageMso="FileNew"
                    onAction="AlbRibbon.OnNewLine" screentip="New line"
                    supertip="Open an empty line in a new workbook." />
            <button id="albOpenExample" label="Open example" imageMso="FileOpen"
                    onAction="AlbRibbon.OnOpenExample" screentip="Open example"
                    supertip="Open a solved line of 60 tasks. More examples are in its folder." />
          </menu>
        </group>
        <group id="albGroupBalance" label="Balance">
          <button id="albSolve" label="Solve" size="large" imageMso="MacroPlay"
                  onAction="AlbRibbon.OnSolve" screentip="Solve"
                  supertip="Answer the question on the Line sheet, and write the stations." />
          <button id="albBoard" label="Board" size="normal" imageMso="ChartTypeColumnInsertGallery"
                  onAction="AlbRibbon.OnBoard" screentip="Board"
                  supertip="Show a large Yamazumi. Drag its tasks to other stations, and click again." />
          <button id="albMend" label="Mend" size="normal" imageMso="GoalSeek"
                  onAction="AlbRibbon.OnMend" screentip="Mend"
                  supertip="After a move by hand: put an overloaded station right with one or two moves." />
          <button id="albMakeThisToday" label="Make this today" size="normal" imageMso="ReviewAcceptOrRejectChangeDialog"
                  onAction="AlbRibbon.OnMakeThisToday" screentip="Make this today"
                  supertip="Take this balance or manning as the floor that moves and changes are counted from." />
          <button id="albRestorePrevious" label="Restore previous" size="normal" imageMso="Undo"
                  onAction="AlbRibbon.OnRestorePrevious" screentip="Restore previous"
                  supertip="Undo the last click that changed your cells. Excel cannot undo a macro." />
          <menu id="albMenuMore" label="More" imageMso="Spelling"
                screentip="More" supertip="Check a balance, or solve it in other ways.">
            <button id="albCheck" label="Check" imageMso="Spelling"
                    onAction="AlbRibbon.OnCheck" screentip="Check"
                    supertip="Check the tasks and the Station column, without changing any station." />
            <button id="albSolveLonger" label="Solve longer" imageMso="Repeat"
                    onAction="AlbRibbon.OnSolveLonger" screentip="Solve longer"
                    supertip="Go on from the current balance for six times the time limit." />
            <button id="albKeepMyEdits" label="Keep my edits" imageMso="Lock"
                    onAction="AlbRibbon.OnKeepMyEdits" screentip="Keep my edits"
                    supertip="Solve the rest of the line around the tasks that you have placed by hand." />
          </menu>
        </group>
        <group id="albGroupFloor" label="Floor">
          <button id="albTeam" label="Team" size="normal" imageMso="ReviewAllowUsersToEditRanges"
                  onAction="AlbRibbon.OnTeam" screentip="Team"
                  supertip="Make the skill matrix: who is present, and who can do what." />
          <button id="albWalks" label="Walks" size="normal" imageMso="ShapeConnectorElbowArrow"
                  onAction="AlbRibbon.OnWalks" screentip="Walks"
                  supertip="Lay out the walks between the tasks' locations, and any set-ups." />
          <button id="albManning" label="Manning" size="normal" imageMso="ReviewShareWorkbook"
                  onAction="AlbRibbon.OnManning" screentip="Manning"
                  supertip="Share out each operator's hour, on a line where bundles wait." />
          <button id="albSequence" label="Sequence" size="normal" imageMso="SortCustomExcel"
                  onAction="AlbRibbon.OnSequence" screentip="Sequence"
                  supertip="Find the order in which to launch models and options on a conveyor." />
          <button id="albSimulate" label="Simulate" size="normal" imageMso="ForecastInsert"
                  onAction="AlbRibbon.OnSimulate" screentip="Simulate"
                  supertip="Find what this balance really builds when its times vary." />
        </group>
        <group id="albGroupSheets" label="Sheets">
          <menu id="albMenuCompare" label="Compare" imageMso="ChartTypeColumnInsertGallery"
                screentip="Compare" supertip="Set other balances beside this one.">
            <button id="albCompareOptions" label="Compare options" imageMso="ChartTypeColumnInsertGallery"
                    onAction="AlbRibbon.OnCompareOptions" screentip="Compare options"
                    supertip="Find the shortest cycle time, and the cost, for each number of stations." />
            <button id="albCompareMoves" label="Compare moves" imageMso="ChartTypeLineInsertGallery"
                    onAction="AlbRibbon.OnCompareMoves" screentip="Compare moves"
                    supertip="Find what 0, 1, 2 and more moves from today's stations would gain." />
            <button id="albUseOption" label="Use this option" imageMso="GoalSeek"
                    onAction="AlbRibbon.OnUseOption" screentip="Use this option"
                    supertip="Take the row that is selected on the Options, Trade-off or Manning options sheet." />
            <button id="albPlanPeriods" label="Plan periods" imageMso="FunctionsDateTimeInsertGallery"
                    onAction="AlbRibbon.OnPlanPeriods" screentip="Plan periods"
                    supertip="Rebalance for the demand of each period on the Plan sheet." />
            <button id="albHandMethods" label="Hand methods" imageMso="Calculator"
                    onAction="AlbRibbon.OnHandMethods" screentip="Hand methods"
                    supertip="Set the textbook rules beside this balance." />
            <button id="albKeepScenario" label="Keep scenario" imageMso="FileSave"
                    onAction="AlbRibbon.OnKeepScenario" screentip="Keep scenario"
                    supertip="Keep the current balance or manning under a name." />
            <button id="albBringBack" label="Bring back" imageMso="Refresh"
                    onAction="AlbRibbon.OnBringBack" screentip="Bring back"
                    supertip="Restore the scenario whose column is selected on the Scenarios sheet." />
          </menu>
          <menu id="albMenuShow" label="Show" imageMso="FilePrint"
                screentip="Show" supertip="Pictures and sheets to print.">
            <button id="albStationSheets" label="Station sheets" imageMso="FilePrint"
                    onAction="AlbRibbon.OnStationSheets" screentip="Station sheets"
                    supertip="List each station's tasks with their start and end, to print. After Manning: a slip for each person." />
            <button id="albStandardWork" label="Standard work" imageMso="ChartTypeBarInsertGallery"
                    onAction="AlbRibbon.OnStandardWork" screentip="Standard work"
                    supertip="Chart each station's work, machine time and walking against the takt." />
            <button id="albDiagram" label="Diagram" imageMso="SmartArtInsert"
                    onAction="AlbRibbon.OnDiagram" screentip="Diagram"
                    supertip="Draw the precedence diagram, with each task's station." />
            <button id="albPlanView" label="Plan view" imageMso="PictureInsertFromFile"
                    onAction="AlbRibbon.OnPlanView" screentip="Plan view"
                    supertip="Draw the line from above, with the tasks at each station. After Manning: the machines." />
          </menu>
          <button id="albHelp" label="Help" size="normal" imageMso="Help"
                  onAction="AlbRibbon.OnHelp" screentip="Help"
                  supertip="Open the manual." />
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
