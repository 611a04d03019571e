package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Loads a stored version of a class through the application's converter, or as deleted. */
final class ConverterHandler extends TypeHandler {
  private final @Nullable Function<StoredFields, ?> converter;
  private final List<String> names;

  /** Without a converter, each instance is {@link RecordReader#DELETED}. */
  ConverterHandler(TypeDefinition stored, @Nullable Function<StoredFields, ?> converter) {
    super(stored, Shape.IMMUTABLE);
    this.converter = converter;
    names =
        Stream.concat(
                IntStream.range(0, stored.fields().size()).mapToObj(stored::label),
                stored.columns().stream().map(FieldDefinition::name))
            .toList();
  }

  @Override
  public void write(Object instance, RecordWriter out) {
    throw new UnsupportedOperationException("only current classes are written");
  }

  @Override
  public Object create(RecordReader in) {
    if (converter == null) {
      return in.converted(RecordReader.DELETED);
    }
    if (!definition().constants().isEmpty()) {
      // The reader has converted the constant, as it does wherever it meets one.
      return in.converted(requireNonNull(in.readRow()));
    }
    List<@Nullable Object> values = new ArrayList<>();
    for (FieldDefinition field : definition().fields()) {
      values.add(in.readBoxed(field.kind()));
    }
    if (!definition().columns().isEmpty()) {
      Rows rows = Rows.read(definition().columns().size() > 1, in);
      values.add(new ArrayList<>(Arrays.asList(rows.keys)));
      values.add(new ArrayList<>(Arrays.asList(rows.values)));
    }
    return in.converted(
        requireNonNull(converter.apply(new Fields(names, values)), "its converter returned null"));
  }

  @Override
  public boolean loadsReferents() {
    return converter != null;
  }

  @Override
  public boolean readsParts() {
    return true;
  }

  @Override
  public boolean isRebuilt() {
    return true;
  }
}
