package manual;

import dev.heapstone.base.BulkList;
import dev.heapstone.base.XReflect;
import dev.heapstone.base.XSequence;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.Comparator;

/** The examples of the page on the base module. */
public final class Helpers {
  private Helpers() {}

  public static void main(String[] args) {
    BulkList<String> titles = BulkList.New();
    try (var storage = EmbeddedStorage.start(titles, Path.of("titles"))) {
      XSequence<String> before = titles.immure();
      XSequence<String> live = titles.view();
      titles.addAll("Ivanhoe", "Emma").sort(Comparator.naturalOrder());
      titles.removeDuplicates(String::equals);
      storage.store(titles);
      System.out.println(before + " " + live);
    }

    BulkList<Field> fields =
        XReflect.iterateDeclaredFieldsUpwards(OwnTypes.Reviews.class, BulkList.New());
    fields.removeBy(XReflect::isFinal);
    System.out.println(XReflect.deriveFieldIdentifier(fields.first()));
  }
}
