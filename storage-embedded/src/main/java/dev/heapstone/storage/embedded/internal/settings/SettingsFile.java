package dev.heapstone.storage.embedded.internal.settings;

import dev.heapstone.base.internal.text.Text;
import dev.heapstone.storage.StorageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/** Finds a file or a resource, and has it read in its format. A fault is a StorageException. */
public final class SettingsFile {
  private static final int LARGEST = 1 << 20;
  private static final String PROPERTY = "heapstone.configuration";
  private static final List<String> USUAL_NAMES =
      List.of(
          "heapstone.properties",
          "heapstone.ini",
          "heapstone.xml",
          "eclipsestore.properties",
          "microstream-storage.properties");

  private SettingsFile() {}

  /** The one that the system property names, or else the first with a usual name. */
  public static Settings find() {
    String name = System.getProperty(PROPERTY);
    return name != null ? find(name) : first(USUAL_NAMES);
  }

  public static Settings find(String name) {
    return first(List.of(name));
  }

  public static Settings read(Path file) {
    return file(file)
        .orElseThrow(
            () -> new StorageException("There is no configuration file " + describe(file) + "."));
  }

  /** Files come first, so that one can take the place of what is packed with the application. */
  private static Settings first(List<String> names) {
    return names.stream()
        .flatMap(name -> path(name).flatMap(SettingsFile::file).stream())
        .findFirst()
        .or(() -> names.stream().flatMap(name -> resource(name).stream()).findFirst())
        .orElseThrow(
            () ->
                new StorageException(
                    "There is no configuration "
                        + Text.oneLine(String.join(" or ", names))
                        + ", neither as a file nor on the class path. The working directory is "
                        + describe(Path.of(""))
                        + "."));
  }

  private static Optional<Path> path(String name) {
    try {
      return Optional.of(Values.path(name));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  private static Optional<Settings> file(Path file) {
    try {
      return Optional.of(parse(Text.bytes(file, LARGEST), describe(file)));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw unreadable(describe(file), e);
    }
  }

  private static Optional<Settings> resource(String name) {
    ClassLoader loader =
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), SettingsFile.class.getClassLoader());
    String resource = "the resource " + Text.oneLine(name);
    try (InputStream in = loader.getResourceAsStream(name.replaceFirst("^/", ""))) {
      return in == null ? Optional.empty() : Optional.of(parse(Text.bytes(in, LARGEST), resource));
    } catch (IOException e) {
      throw unreadable(resource, e);
    }
  }

  private static Settings parse(byte[] bytes, String file) throws IOException {
    try {
      List<Entry> entries = entries(bytes, file);
      for (Entry entry : entries) {
        if ((entry.key() + entry.value()).contains("\uFFFD")) {
          throw entry.fault("The file's encoding is unknown. Save it as UTF-8");
        }
      }
      return Settings.of(entries);
    } catch (IllegalArgumentException e) {
      throw new StorageException(String.valueOf(e.getMessage()), e);
    }
  }

  private static List<Entry> entries(byte[] bytes, String file) throws IOException {
    String name = file.toLowerCase(Locale.ROOT);
    if (!name.endsWith(".xml")) {
      return name.endsWith(".properties")
          ? LineFile.properties(bytes, file)
          : LineFile.ini(bytes, file);
    }
    if (ModuleLayer.boot().findModule("java.xml").isEmpty()) {
      throw new IOException("XML needs the module java.xml. Add it, or use a properties file");
    }
    return XmlFile.read(bytes, file);
  }

  private static String describe(Path file) {
    return Text.oneLine(file.toAbsolutePath().toString());
  }

  private static StorageException unreadable(String file, IOException e) {
    return new StorageException("Cannot read " + file + ": " + Text.oneLine(e.toString()), e);
  }
}
