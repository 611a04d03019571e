package dev.heapstone.persistence.internal.format;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The layout of a type's records: the fields, then, if it has columns, a row count and each column
 * whole. A list has one column, and a map two.
 *
 * @param constants an enum's names
 */
public record TypeDefinition(
    String name,
    List<FieldDefinition> fields,
    List<FieldDefinition> columns,
    List<String> constants) {

  private static final String SERIAL_FORM = "serial form";

  public TypeDefinition {
    // One class of list for every length keeps the loops over them simple to compile.
    fields = new ArrayList<>(fields);
    columns = new ArrayList<>(columns);
  }

  public static TypeDefinition ofFields(String name, List<FieldDefinition> fields) {
    return new TypeDefinition(name, fields, List.of(), List.of());
  }

  /** The layout of a class that is stored as Java's serialization writes it. */
  public static TypeDefinition ofSerialForm(String name) {
    return new TypeDefinition(
        name,
        List.of(FieldDefinition.builtIn(SERIAL_FORM, byte[].class)),
        List.of(FieldDefinition.builtIn("part", Object.class)),
        List.of());
  }

  public boolean isSerialForm() {
    return fields.size() == 1 && fields.get(0).name().equals(SERIAL_FORM);
  }

  /** A field's name, with its class in front if a later field hides it. */
  public String label(int field) {
    FieldDefinition own = fields.get(field);
    boolean hidden =
        fields.stream().skip(field + 1L).anyMatch(later -> later.name().equals(own.name()));
    return hidden ? own.owner() + "#" + own.name() : own.name();
  }

  /** Two definitions are the same if these bytes are. */
  public byte[] toBytes() {
    ByteSink out = new ByteSink(256);
    out.writeText(name);
    writeFields(fields, out);
    writeFields(columns, out);
    out.writeUnsigned(constants.size());
    for (String constant : constants) {
      out.writeText(constant);
    }
    return out.toArray();
  }

  public boolean isSameAs(TypeDefinition other) {
    return name.equals(other.name) && Arrays.equals(toBytes(), other.toBytes());
  }

  private static void writeFields(List<FieldDefinition> fields, ByteSink out) {
    out.writeUnsigned(fields.size());
    for (FieldDefinition field : fields) {
      out.writeText(field.owner());
      out.writeText(field.name());
      out.writeText(field.typeName());
    }
  }

  public static TypeDefinition read(ByteSource in) {
    String name = in.readText();
    List<FieldDefinition> fields = readFields(in);
    List<FieldDefinition> columns = readFields(in);
    List<String> constants = new ArrayList<>();
    for (int left = in.readCount(); left > 0; left--) {
      constants.add(in.readText());
    }
    return new TypeDefinition(name, fields, columns, constants);
  }

  private static List<FieldDefinition> readFields(ByteSource in) {
    List<FieldDefinition> fields = new ArrayList<>();
    for (int left = in.readCount(); left > 0; left--) {
      fields.add(new FieldDefinition(in.readText(), in.readText(), in.readText()));
    }
    return fields;
  }

  @Override
  public String toString() {
    return name
        + " "
        + (constants.isEmpty() ? fields : constants)
        + (columns.isEmpty() ? "" : " rows of " + columns);
  }
}
