namespace Isomer.Cli;

/// <summary>The look of the report, in a light and a dark scheme.</summary>
internal static class ReportStyle
{
    /// <summary>The classes c0, c1 and so on each set a colour, for the workers.</summary>
    public const int Colours = 10;

    public const string Sheet = """
        :root { color-scheme: light dark; --page: #f4f5f7; --card: #fff; --ink: #1c2330; --faint: #5d6778;
          --rule: #e1e4ea; --accent: #2563c9; --good: #17753f; --warn: #96560a; --bad: #b3322c; }
        @media (prefers-color-scheme: dark) { :root { --page: #14171d; --card: #1e222b; --ink: #e6e9ef;
          --faint: #9aa4b5; --rule: #333946; --accent: #6ea3f5; --good: #5fca8b; --warn: #e8ab52; --bad: #f08079; } }
        * { box-sizing: border-box; }
        body { margin: 0 auto; padding: 28px 20px 40px; max-width: 1000px; background: var(--page); color: var(--ink);
          font: 15px/1.5 system-ui, "Segoe UI", sans-serif; overflow-wrap: anywhere; }
        h1 { margin: 0; font-size: 26px; }
        h2 { margin: 0 0 10px; font-size: 17px; }
        h3 { margin: 0 0 6px; font-size: 15px; }
        h3::first-letter, .status::first-letter { text-transform: uppercase; }
        p { margin: 8px 0; }
        ul { margin: 6px 0; padding-left: 20px; }
        li { margin: 4px 0; }
        code, pre { font: 13px/1.5 ui-monospace, Consolas, monospace; }
        code { padding: 1px 5px; border-radius: 4px; background: var(--page); white-space: nowrap; }
        pre { margin: 8px 0; padding: 10px; border-radius: 6px; background: var(--page); white-space: pre-wrap; }
        header { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 14px; }
        header p { flex-basis: 100%; margin: 0; }
        .status { padding: 1px 12px; border: 1.5px solid; border-radius: 20px; font-weight: 600; }
        .good { color: var(--good); } .warn { color: var(--warn); } .bad { color: var(--bad); }
        .faint, th, dt, figcaption, summary { color: var(--faint); font-weight: normal; }
        section, .tiles div { border: 1px solid var(--rule); border-radius: 10px; background: var(--card); }
        section { margin-top: 14px; padding: 16px 20px; }
        #advice { border-left: 4px solid var(--accent); }
        .tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(140px, 1fr)); gap: 10px;
          margin: 18px 0 0; }
        .tiles div { padding: 10px 16px; }
        .tiles dd { margin: 0; font-size: 22px; font-weight: 600; }
        figure { margin: 0; }
        figcaption, summary, .legend, .tiles dt, th { font-size: 13px; }
        svg { display: block; width: 100%; }
        svg text { fill: var(--faint); font-size: 12px; }
        .grid { stroke: var(--rule); }
        .gap { fill: var(--accent); opacity: .08; }
        .steps { fill: none; stroke: var(--faint); stroke-width: 1.3; }
        .steps.lower { stroke-dasharray: 4 3; }
        .solution, .bound { fill: var(--colour); stroke: var(--card); stroke-width: .8; }
        .outside { fill: var(--card); stroke: var(--colour); stroke-width: 1.5; }
        .legend { display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 6px 0; padding: 0; list-style: none; }
        .key { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 3px;
          background: var(--colour); }
        .stack { display: flex; gap: 1px; height: 16px; overflow: hidden; border-radius: 5px; }
        .stack span { min-width: 2px; background: var(--colour); }
        .bar { display: block; min-width: 2px; height: 10px; border-radius: 3px; background: var(--colour); }
        .scroll { overflow-x: auto; }
        table { width: 100%; margin-top: 8px; border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { padding: 4px 8px; border-bottom: 1px solid var(--rule); text-align: right; white-space: nowrap; }
        th:first-child, td:first-child, .words th, .words td { text-align: left; }
        .words td { white-space: normal; }
        .share { width: 18%; }
        .structures { display: grid; grid-template-columns: repeat(auto-fit, minmax(280px, 1fr)); gap: 12px 28px; }
        .facts { display: grid; grid-template-columns: max-content 1fr; gap: 2px 18px; margin: 0; }
        .facts dd, .facts ul, .facts li { margin: 0; }
        .facts .wide { grid-column: 1 / -1; }
        dd.wide > .facts { padding-left: 12px; border-left: 2px solid var(--rule); }
        details { margin-top: 8px; }
        summary { cursor: pointer; }
        .c0 { --colour: #2f74d8; } .c1 { --colour: #ee8418; } .c2 { --colour: #1f9e6b; } .c3 { --colour: #d84a5a; }
        .c4 { --colour: #8b62d4; } .c5 { --colour: #18a5bd; } .c6 { --colour: #c5a316; } .c7 { --colour: #dd6cb8; }
        .c8 { --colour: #99693f; } .c9 { --colour: #7d8798; }
        .reading { --colour: #c3cad6; } .presolving { --colour: #98a4b8; } .preparing { --colour: #6f7f99; }
        .searching { --colour: #40516e; } .explaining { --colour: #b3776f; }
        """;
}
