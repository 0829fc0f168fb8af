export const HELP = `Shows what a loop really does to a collection that changes under it.

Usage: iteration-inspector COMMAND [OPTIONS]

Commands
  trace FILE...    run each file, or a part of it, and draw the steps and findings
  compare FILE     run a loop under each way of iterating
  check PATH...    find faults in files and folders without running them
  fix PATH...      print the verified fixes as a diff

Options of trace and compare
  --line N           as with the caret on line N
  --lines A-B        as with those lines selected
  --input NAME=EXPR  the value of an input, in the file's language; repeatable
  --as-is            generate no input and no stand-in
  --max-seconds N, --max-steps N, --max-memory MB, --max-output CHARACTERS
                     the limits of a run

Options of check and fix
  --exclude GLOB     leave out these files or folders; repeatable
  --disable RULE     leave out this rule; repeatable

Other options
  --json             print JSON (trace, compare, check)
  --steps            with --json, add the first 1,000 steps (trace)
  --sarif            print SARIF 2.1.0 (check)
  --run              also run each loop that may change its collection (check)
  --write            apply the fixes (fix)
  --unsafe           include the fixes whose intent is open (fix)
  --help, --version

Exit status
  0 nothing found    1 findings or warnings    2 could not read, parse or run`;
