package dev.heapstone.persistence;

import dev.heapstone.persistence.internal.changes.MappingFile;
import dev.heapstone.persistence.internal.changes.Rules;
import java.nio.file.Path;

/** Makes the rules by which stored classes map to changed ones. */
public final class Persistence {
  private Persistence() {}

  /** No rules yet. */
  public static PersistenceRefactoringMappingProvider RefactoringMapping() {
    return Rules.NONE;
  }

  /**
   * The rules in a file, which is read now: a line for each, with the two arguments of {@link
   * PersistenceRefactoringMappingProvider#map} separated by a semicolon, a comma or a tab.
   *
   * @throws PersistenceException if the file cannot be read, or a line is no rule
   */
  public static PersistenceRefactoringMappingProvider RefactoringMapping(Path file) {
    return MappingFile.read(file);
  }
}
