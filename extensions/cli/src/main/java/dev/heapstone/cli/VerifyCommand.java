package dev.heapstone.cli;

import dev.heapstone.storage.StorageFinding;
import dev.heapstone.storage.internal.inspection.Verifier;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

@Command(
    name = "verify",
    description = "Check every block, the index and each reference.",
    footerHeading = Heapstone.EXAMPLES,
    footer = "  heapstone verify storage || heapstone salvage storage rescued")
final class VerifyCommand extends StorageCommand {
  @Override
  int run(Terminal terminal) throws IOException {
    List<StorageFinding> findings;
    try (FileStore store = read()) {
      findings = Verifier.verify(store, terminal.progress("Verifying"));
    }
    if (findings.isEmpty()) {
      terminal.print("The storage is intact.");
      return ExitCode.OK;
    }
    findings.forEach(finding -> terminal.print(finding.message()));
    terminal.print(
        Format.count(findings.size(), "finding", "findings")
            + (areInGaps(findings)
                ? ", in gaps only. Nothing is lost, and 'heapstone compact' mends it."
                : ". If there is no backup, 'heapstone salvage' copies what is readable."));
    return Heapstone.TROUBLE;
  }

  static boolean areInGaps(List<StorageFinding> findings) {
    return findings.stream().allMatch(finding -> finding.objectId() == 0);
  }
}
