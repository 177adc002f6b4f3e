<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="albTab" label="alb-xl">
        <group id="albGroupStart" label="Start">
          <button id="albNewLine" label="New line" size="large" imageMso="FileNew"
                  onAction="Ribbon.OnNewLine" screentip="New line"
                  supertip="Open an empty line in a new workbook." />
          <button id="albOpenExample" label="Open example" size="normal" imageMso="FileOpen"
                  onAction="Ribbon.OnOpenExample" screentip="Open example"
                  supertip="Open a solved line of 60 tasks. More examples are in its folder." />
          <button id="albUseSelection" label="Use selection" size="normal" imageMso="TableInsert"
                  onAction="Ribbon.OnUseSelection" screentip="Use selection"
                  supertip="Copy your own task table into a new line. Your table stays as it is." />
          <button id="albUpdateTasks" label="Update tasks" size="normal" imageMso="RefreshAll"
                  onAction="Ribbon.OnUpdateTasks" screentip="Update tasks"
                  supertip="Merge the selected table into the line, by task id. Stations and rules stay." />
        </group>
        <group id="albGroupBalance" label="Balance">
          <button id="albSolve" label="Solve" size="large" imageMso="MacroPlay"
                  onAction="Ribbon.OnSolve" screentip="Solve"
                  supertip="Answer the question on the Line sheet, and write the stations." />
          <button id="albSolveLonger" label="Solve longer" size="normal" imageMso="StartAfterPrevious"
                  onAction="Ribbon.OnSolveLonger" screentip="Solve longer"
                  supertip="Go on from the current balance for six times the time limit." />
          <button id="albCheck" label="Check" size="normal" imageMso="Spelling"
                  onAction="Ribbon.OnCheck" screentip="Check"
                  supertip="Check the tasks and the Station column, without changing any station." />
          <button id="albKeepMyEdits" label="Keep my edits" size="normal" imageMso="Lock"
                  onAction="Ribbon.OnKeepMyEdits" screentip="Keep my edits"
                  supertip="Solve the rest of the line around the tasks that you have placed by hand." />
          <button id="albMakeThisToday" label="Make this today" size="normal" imageMso="GoToToday"
                  onAction="Ribbon.OnMakeThisToday" screentip="Make this today"
                  supertip="Once this balance is built: take it as the floor that moves are counted from." />
          <button id="albRestorePrevious" label="Restore previous" size="normal" imageMso="Undo"
                  onAction="Ribbon.OnRestorePrevious" screentip="Restore previous"
                  supertip="Bring back the balance that Solve replaced. Excel cannot undo a macro." />
        </group>
        <group id="albGroupCompare" label="Compare">
          <button id="albCompareOptions" label="Compare options" size="large" imageMso="ChartTypeColumnInsertGallery"
                  onAction="Ribbon.OnCompareOptions" screentip="Compare options"
                  supertip="Find the shortest cycle time, and the cost, for each number of stations." />
          <button id="albCompareMoves" label="Compare moves" size="large" imageMso="ChartTypeLineInsertGallery"
                  onAction="Ribbon.OnCompareMoves" screentip="Compare moves"
                  supertip="Find what 0, 1, 2 and more moves from today's stations would gain." />
          <button id="albUseOption" label="Use this option" size="normal" imageMso="AcceptInvitation"
                  onAction="Ribbon.OnUseOption" screentip="Use this option"
                  supertip="Balance the line for the row that is selected on the Options or Trade-off sheet." />
          <button id="albPlanPeriods" label="Plan periods" size="normal" imageMso="DateAndTimeInsert"
                  onAction="Ribbon.OnPlanPeriods" screentip="Plan periods"
                  supertip="Rebalance for the demand of each period on the Plan sheet." />
          <button id="albHandMethods" label="Hand methods" size="normal" imageMso="Calculator"
                  onAction="Ribbon.OnHandMethods" screentip="Hand methods"
                  supertip="Set the textbook rules beside this balance." />
          <button id="albKeepScenario" label="Keep scenario" size="normal" imageMso="FileSave"
                  onAction="Ribbon.OnKeepScenario" screentip="Keep scenario"
                  supertip="Keep the current balance under a name." />
          <button id="albBringBack" label="Bring back" size="normal" imageMso="Refresh"
                  onAction="Ribbon.OnBringBack" screentip="Bring back"
                  supertip="Restore the scenario whose column is selected on the Scenarios sheet." />
        </group>
        <group id="albGroupShow" label="Show">
          <button id="albDiagram" label="Diagram" size="large" imageMso="SmartArtInsert"
                  onAction="Ribbon.OnDiagram" screentip="Diagram"
                  supertip="Draw the precedence diagram, with each task's station." />
          <button id="albPlanView" label="Plan view" size="large" imageMso="PictureInsertFromFile"
                  onAction="Ribbon.OnPlanView" screentip="Plan view"
                  supertip="Draw the line from above, with the tasks at each station." />
          <button id="albStationSheets" label="Station sheets" size="large" imageMso="FilePrint"
                  onAction="Ribbon.OnStationSheets" screentip="Station sheets"
                  supertip="List each station's tasks with their start and end, to print." />
          <button id="albHelp" label="Help" size="large" imageMso="Help"
                  onAction="Ribbon.OnHelp" screentip="Help"
                  supertip="Open the short guide." />
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
