package dev.heapstone.viewer.internal.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.storage.internal.transfer.Origin;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON for one entity. */
public final class Entities {
  private final View view;
  private final Cells cells;

  /** Values are cut after {@code valueLength} characters. */
  public Entities(View view, int valueLength) {
    this.view = view;
    cells = new Cells(view, valueLength);
  }

  public static JsonNode roots(View view) {
    Map<Root, Long> roots = view.origin.roots();
    return Cells.object()
        .put("name", Root.APPLICATION.toString())
        .put("objectId", Cells.text(roots.getOrDefault(Root.APPLICATION, 0L)))
        .put("namedRootsId", Cells.text(roots.getOrDefault(Root.NAMED, 0L)));
  }

  /** All its fields, and some of its elements. */
  public JsonNode page(long id, int offset, int limit) {
    View.Stored entity = view.whole(id);
    Content content = entity.content();
    ObjectNode json = Cells.identify(entity);
    if (entity.type().isSerialForm()) {
      json.put("serialForm", true);
    }
    ArrayNode fields = json.putArray("fields");
    for (int i = 0; i < content.fields().size(); i++) {
      fields
          .addObject()
          .put("name", entity.type().label(i))
          .put("type", Origin.sourceName(entity.type().fields().get(i).typeName()))
          .set("value", cells.of(content.fields().get(i)));
    }
    Elements elements = Elements.of(view, entity.type(), content);
    if (elements != null) {
      json.put("length", Cells.text(elements.length())).put("variableOffset", Cells.text(offset));
      elements.columns().forEach(json.putArray("columns")::add);
      ArrayNode rows = json.putArray("rows");
      for (List<@Nullable Object> row : elements.rows(offset, limit)) {
        row.stream().map(cells::of).forEach(rows.addArray()::add);
      }
    }
    return json;
  }
}
