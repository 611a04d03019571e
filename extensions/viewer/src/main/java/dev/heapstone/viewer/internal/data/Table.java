package dev.heapstone.viewer.internal.data;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.csv.CsvWriter;
import dev.heapstone.storage.internal.transfer.Origin;
import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.IntStream;

/** The entities of one type, in the order of their ids. */
public final class Table {
  private static final int VALUE_LENGTH = 200;

  private final View view;
  private final int typeId;
  private final TypeDefinition type;

  public Table(View view, long number) {
    this.view = view;
    typeId = (int) Math.min(number, Integer.MAX_VALUE);
    TypeDefinition found = view.origin.definitions().get(typeId);
    if (found == null) {
      throw new Refusal(404, "No type has the id " + number + ".");
    }
    type = found;
  }

  /** The census tells which pages to read. */
  public JsonNode page(Census census, int offset, int limit) {
    Census.Tally tally = census.of(typeId);
    ObjectNode json =
        Cells.object()
            .put("typeId", Cells.text(typeId))
            .put("typeName", Origin.sourceName(type.name()))
            .put("entityCount", Cells.text(tally.entities))
            .put("offset", Cells.text(offset))
            .put("damage", census.damage);
    IntStream.range(0, type.fields().size())
        .mapToObj(type::label)
        .forEach(json.putArray("fields")::add);
    ArrayNode rows = json.putArray("rows");
    long first = requireNonNullElse(tally.pages.floorKey((long) offset), 0L);
    long skipped = offset - first;
    for (long page : tally.pages.tailMap(first).values()) {
      for (long id : view.idsIn(page)) {
        if (rows.size() == limit) {
          return json;
        }
        View.Stored entity = view.startUnlessDamaged(id, message -> json.put("damage", message));
        if (entity != null && entity.typeId() == typeId && skipped-- <= 0) {
          addRow(entity, rows.addObject());
        }
      }
    }
    return json;
  }

  private void addRow(View.Stored start, ObjectNode row) {
    row.put("objectId", Cells.text(start.id()));
    Content content;
    try {
      content =
          requireNonNullElseGet(start.contentIfWhole(), () -> view.whole(start.id()).content());
    } catch (Refusal | StorageException e) {
      row.put("error", e.getMessage());
      return;
    }
    content.fields().stream()
        .map(new Cells(view, VALUE_LENGTH)::of)
        .forEach(row.putArray("values")::add);
    Elements elements = Elements.of(view, type, content);
    if (elements != null && !type.isSerialForm()) {
      row.put("length", Cells.text(elements.length()));
    }
  }

  /** As in an export, so that it can be imported. */
  public String fileName() {
    return view.origin.fileNames().get(typeId) + ".csv";
  }

  public void writeCsv(OutputStream out) throws IOException {
    CsvWriter writer = new CsvWriter(view.origin, typeId, out::write, ',');
    for (long page : view.pages()) {
      for (long id : view.idsIn(page)) {
        if (view.start(id).typeId() == typeId) {
          writer.add(id, view.whole(id).content());
        }
      }
    }
  }
}
