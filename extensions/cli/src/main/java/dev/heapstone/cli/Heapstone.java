package dev.heapstone.cli;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.storage.StorageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Help;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The entry point. */
@Command(
    name = "heapstone",
    description = "Inspects, copies and repairs Heapstone storages, without their classes.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      StatsCommand.class,
      ViewCommand.class,
      VerifyCommand.class,
      BackupCommand.class,
      ExportCommand.class,
      ImportCommand.class,
      CompactCommand.class,
      SalvageCommand.class
    },
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:done, and nothing is wrong", "1:findings, or a failure", "2:misuse"},
    footerHeading = Heapstone.EXAMPLES,
    footer = {"  heapstone stats storage", "  heapstone salvage --help"})
public final class Heapstone {
  static final String EXAMPLES = "%nExamples:%n";

  /** The exit code for findings and failures. */
  static final int TROUBLE = 1;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  final Terminal terminal;

  private Heapstone(Terminal terminal) {
    this.terminal = terminal;
  }

  public static void main(String[] arguments) {
    System.exit(run(Terminal.ofProcess(), arguments));
  }

  /** Returns the exit code. */
  static int run(Terminal terminal, String... arguments) {
    CommandLine line =
        new CommandLine(new Heapstone(terminal))
            .setOut(terminal.out)
            .setErr(terminal.err)
            // By itself, picocli takes a pipe on Windows for a terminal if TERM is set.
            .setColorScheme(
                Help.defaultColorScheme(terminal.isWatched() ? Help.Ansi.AUTO : Help.Ansi.OFF))
            .setExpandAtFiles(false)
            .setParameterExceptionHandler((misuse, unused) -> explain(misuse, terminal))
            .setExecutionExceptionHandler((failure, command, parsed) -> fail(failure, terminal));
    String version = Heapstone.class.getPackage().getImplementationVersion();
    line.getCommandSpec().version("Heapstone " + Objects.toString(version, "(not from its jar)"));
    try {
      if (arguments.length == 0) {
        line.usage(terminal.err);
        return ExitCode.USAGE;
      }
      int code =
          line.execute(
              arguments[0].equals("help")
                  ? Stream.concat(Stream.of(arguments).skip(1), Stream.of("--help"))
                      .toArray(String[]::new)
                  : arguments);
      if (terminal.out.checkError()) {
        terminal.complain("The output could not be written.");
        return TROUBLE;
      }
      return code;
    } catch (OutOfMemoryError e) {
      terminal.complain("There is too little memory. Give java more, as with -Xmx4g.");
      return TROUBLE;
    } finally {
      terminal.finish();
    }
  }

  private static int explain(ParameterException misuse, Terminal terminal) {
    terminal.complain(String.valueOf(misuse.getMessage()));
    CommandLine.UnmatchedArgumentException.printSuggestions(misuse, terminal.err);
    CommandLine command = misuse.getCommandLine();
    terminal.err.print("Usage: " + command.getHelp().synopsis("Usage: ".length()));
    terminal.err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  /** Anything but these is a bug, and keeps its stack trace. */
  private static int fail(Exception failure, Terminal terminal) throws Exception {
    if (failure instanceof StorageException
        || failure instanceof PersistenceException
        || failure.getCause() instanceof BindException) {
      terminal.complain(String.valueOf(failure.getMessage()));
    } else if (failure instanceof IOException || failure instanceof UncheckedIOException) {
      terminal.complain(failure.toString());
    } else {
      throw failure;
    }
    return TROUBLE;
  }
}
