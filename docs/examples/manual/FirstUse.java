package manual;

import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** The README's example. */
public final class FirstUse {
  private FirstUse() {}

  public static void main(String[] args) {
    record Note(String text, LocalDate day) {}

    List<Note> notes = new ArrayList<>();
    try (var storage = EmbeddedStorage.start(notes, Path.of("notes"))) {
      // The list now holds all that earlier runs have stored.
      notes.add(new Note("Buy milk", LocalDate.of(2027, 1, 4)));
      storage.store(notes);
      // It is on disk: a kill or a power cut here loses nothing.
      System.out.println("Notes: " + notes.size());
    }
  }
}
