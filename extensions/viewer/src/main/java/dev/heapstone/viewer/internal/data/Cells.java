package dev.heapstone.viewer.internal.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.storage.internal.transfer.Origin;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.ZoneId;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The JSON for what is in a field or an element. */
final class Cells {
  private static final int PREVIEW_FIELDS = 4;
  private static final int PREVIEW_CHARACTERS = 1000;

  /** Writing a number out takes more than linear time. */
  private static final int MOST_BITS = 1 << 16;

  private final View view;
  private final int valueLength;

  Cells(View view, int valueLength) {
    this.view = view;
    this.valueLength = valueLength;
  }

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** A string, as JavaScript's numbers cannot hold every {@code long}. */
  static String text(long number) {
    return Long.toString(number);
  }

  JsonNode of(@Nullable Object cell) {
    if (cell instanceof Content.Reference reference) {
      return reference(reference.id(), true);
    }
    return cell == null ? NullNode.getInstance() : value(cell, valueLength);
  }

  static ObjectNode identify(View.Stored entity) {
    return object()
        .put("objectId", text(entity.id()))
        .put("typeId", text(entity.typeId()))
        .put("typeName", Origin.sourceName(entity.type().name()))
        .put("byteLength", text(entity.bytes()));
  }

  /** Tells enough of an entity to know it by. */
  private ObjectNode reference(long id, boolean followsLazy) {
    ObjectNode damaged = object().put("objectId", text(id));
    View.Stored entity = view.startUnlessDamaged(id, message -> damaged.put("error", message));
    if (entity == null) {
      return damaged;
    }
    ObjectNode json = identify(entity);
    Content content = entity.contentIfWhole();
    if (content == null || entity.type().isSerialForm()) {
      return json;
    }
    Elements elements = Elements.of(view, entity.type(), content);
    if (elements != null) {
      return json.put("length", text(elements.length()));
    }
    boolean isLazy = entity.type().name().equals(Lazy.class.getName());
    ObjectNode preview = json.putObject("preview");
    for (int i = 0; i < content.fields().size() && preview.size() < PREVIEW_FIELDS; i++) {
      Object cell = content.fields().get(i);
      if (cell instanceof Content.Reference referent) {
        if (isLazy && followsLazy) {
          json.set("referent", reference(referent.id(), false));
        }
      } else if (cell != null) {
        preview.set(entity.type().label(i), value(cell, Math.min(valueLength, PREVIEW_CHARACTERS)));
      }
    }
    return json;
  }

  private ObjectNode value(Object cell, int most) {
    ObjectNode json = object();
    String text;
    if (cell instanceof Content.Constant constant) {
      TypeDefinition type = view.origin.definition(constant.type());
      json.put("type", type.name());
      text = type.constants().get(constant.index());
    } else {
      json.put("type", cell instanceof ZoneId ? "ZoneId" : cell.getClass().getSimpleName());
      text = spell(cell, most);
    }
    long length = cell instanceof byte[] bytes ? 2L * bytes.length : text.length();
    if (length <= most) {
      return json.put("value", text);
    }
    int end = most > 0 && Character.isHighSurrogate(text.charAt(most - 1)) ? most - 1 : most;
    return json.put("value", text.substring(0, end)).put("fullLength", text(length));
  }

  private static String spell(Object value, int most) {
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, most));
    }
    Object whole = value instanceof BigDecimal decimal ? decimal.unscaledValue() : value;
    return whole instanceof BigInteger number && number.bitLength() > MOST_BITS
        ? "(a number of " + number.bitLength() + " bits)"
        : value.toString();
  }
}
