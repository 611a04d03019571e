package dev.heapstone.storage.internal.csv;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.text.Text;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.format.ValueKind;
import dev.heapstone.persistence.internal.spelling.Dialect;
import dev.heapstone.persistence.internal.spelling.Numerals;
import dev.heapstone.persistence.internal.spelling.Spelling;
import dev.heapstone.storage.internal.transfer.Origin;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The text for each cell of a {@link Content}, and back. Where a field's type says what a value is,
 * the text is just the value. Elsewhere it names its type, as in {@code Integer:5}, unless it is
 * text.
 */
final class Cells {
  private static final String BYTES = "Base64";
  private static final Pattern REFERENCE = Pattern.compile("(?i)#(\\d{1,18}|new\\w*)");
  private static final Pattern NO_TEXT =
      Pattern.compile("\\d{1,4}([-/.]\\d{1,4}){2}|([A-Z]\\w*|[\\w.$]+[.$][A-Z]\\w*):\\S+");

  private static final Map<String, ValueKind> TAGS = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  static {
    for (Class<?> type :
        List.of(
            Boolean.class,
            Byte.class,
            Short.class,
            Character.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class,
            BigInteger.class,
            BigDecimal.class,
            UUID.class)) {
      TAGS.put(type.getSimpleName(), requireNonNull(ValueKind.of(type)));
    }
    for (String name :
        "Instant Duration Period LocalDate LocalTime LocalDateTime OffsetTime OffsetDateTime ZonedDateTime ZoneId Year YearMonth MonthDay"
            .split(" ", -1)) {
      TAGS.put(name, requireNonNull(ValueKind.named("java.time." + name)));
    }
  }

  private static final Map<ValueKind, String> TAG_OF =
      TAGS.entrySet().stream().collect(Collectors.toMap(Map.Entry::getValue, Map.Entry::getKey));

  private final Origin origin;

  /** The type numbers of each enum, newest first. */
  private final Map<String, List<Integer>> enums = new HashMap<>();

  Cells(Origin origin) {
    this.origin = origin;
    origin
        .definitions()
        .descendingMap()
        .forEach(
            (number, definition) -> {
              if (!definition.constants().isEmpty()) {
                enums.computeIfAbsent(definition.name(), name -> new ArrayList<>()).add(number);
              }
            });
  }

  String write(@Nullable Object cell, Slot slot) {
    if (cell == null) {
      return "";
    } else if (cell instanceof Content.Reference reference) {
      return "#" + reference.id();
    } else if (cell instanceof String text) {
      return TextCells.write(text);
    } else if (cell instanceof byte[] bytes) {
      return BYTES + ":" + Base64.getEncoder().encodeToString(bytes);
    } else if (cell instanceof Content.Constant constant) {
      TypeDefinition type = origin.definition(constant.type());
      if (constant.index() >= type.constants().size()) {
        throw new MalformedException(type.name() + " has no constant " + constant.index());
      }
      String name = type.constants().get(constant.index());
      return type.name().equals(slot.typeName()) ? TextCells.write(name) : type.name() + ":" + name;
    } else if (slot.kind() == null) {
      return TAG_OF.get(ValueKind.of(cell.getClass())) + ":" + TextCells.escape(Spelling.of(cell));
    } else if (cell instanceof Character) {
      return TextCells.write(cell.toString());
    }
    return (Spelling.survives(cell) ? "" : TextCells.GUARD) + Spelling.of(cell);
  }

  /** The id or the label that a cell refers to, or null if it is no reference. */
  static @Nullable String referent(String text) {
    return text.startsWith("#") && REFERENCE.matcher(text).matches() ? text.substring(1) : null;
  }

  /**
   * Reads a trimmed cell that is no reference. What it refuses is an {@link
   * IllegalArgumentException}.
   */
  @Nullable Object read(String text, Slot slot, Dialect dialect) {
    if (text.isEmpty()) {
      if (slot.isPrimitive()) {
        throw new IllegalArgumentException(
            "is empty, and a " + slot.typeName() + " cannot be null");
      }
      return null;
    }
    if (text.startsWith("#")) {
      throw new IllegalArgumentException(
          "is no reference such as #12. Text that starts with # needs an apostrophe in front");
    }
    Object cell =
        slot.holdsBytes()
            ? bytes(text)
            : slot.kind() != null
                ? value(slot.kind(), text, dialect)
                : enums.containsKey(slot.typeName())
                    ? constant(slot.typeName(), TextCells.read(text))
                    : tagged(text);
    if (!enums.containsKey(slot.typeName()) && !slot.takes(cell)) {
      throw new IllegalArgumentException(
          "cannot be a "
              + Origin.sourceName(slot.typeName())
              + ". A reference is written as #12, and a constant can be named only once one of its"
              + " enum has been stored");
    }
    return cell;
  }

  private static Object value(ValueKind kind, String cell, Dialect dialect) {
    return switch (kind) {
      case STRING -> TextCells.read(cell);
      case CHARACTER -> character(TextCells.read(cell));
      default ->
          cell.startsWith(TextCells.GUARD)
              ? Spelling.exact(kind, TextCells.read(cell).strip())
              : Spelling.read(kind, cell, dialect);
    };
  }

  private static Character character(String text) {
    if (text.length() != 1) {
      throw new IllegalArgumentException("is not one character");
    }
    return text.charAt(0);
  }

  private static byte[] bytes(String text) {
    try {
      if (text.startsWith(BYTES + ":")) {
        return Base64.getDecoder().decode(text.substring(BYTES.length() + 1));
      }
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("is not valid Base64", e);
    }
    throw new IllegalArgumentException("does not start with " + BYTES + ":");
  }

  private Object tagged(String text) {
    Matcher tag = TextCells.TAG.matcher(text);
    if (!text.startsWith(TextCells.GUARD) && tag.lookingAt()) {
      String rest = text.substring(tag.end());
      ValueKind kind = TAGS.get(tag.group(1));
      if (kind == ValueKind.CHARACTER) {
        return character(TextCells.unescape(rest));
      } else if (kind != null) {
        return Spelling.exact(kind, rest.strip());
      } else if (enums.containsKey(tag.group(1))) {
        return constant(tag.group(1), rest.strip());
      }
    }
    if (!text.startsWith(TextCells.ESCAPED)
        && (Numerals.isNumber(text)
            || Spelling.isBoolean(text)
            || NO_TEXT.matcher(text).matches())) {
      throw new IllegalArgumentException(
          "has no known type, and the column does not tell it. Write the likes of Integer:5 or"
              + " LocalDate:2027-01-31, #5 for a reference, or '5 for text");
    }
    return TextCells.read(text);
  }

  private Content.Constant constant(String type, String name) {
    List<Integer> versions = requireNonNull(enums.get(type));
    for (int number : versions) {
      int index = origin.definition(number).constants().indexOf(name);
      if (index >= 0) {
        return new Content.Constant(number, index);
      }
    }
    List<String> newest = origin.definition(versions.get(0)).constants();
    List<String> alike = newest.stream().filter(name::equalsIgnoreCase).toList();
    if (alike.size() != 1) {
      throw new IllegalArgumentException(
          "is no constant of "
              + type
              + ", which was last stored with "
              + Text.forMessage(String.join(", ", newest)));
    }
    return new Content.Constant(versions.get(0), newest.indexOf(alike.get(0)));
  }
}
