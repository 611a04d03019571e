package dev.heapstone.viewer.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.heapstone.storage.StorageDataFileEvaluator;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.viewer.internal.data.Census;
import dev.heapstone.viewer.internal.data.Entities;
import dev.heapstone.viewer.internal.data.FileReport;
import dev.heapstone.viewer.internal.data.Refusal;
import dev.heapstone.viewer.internal.data.Table;
import dev.heapstone.viewer.internal.data.View;
import java.io.IOException;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What each address under {@code /store-data} answers. Each answer is of one commit. */
final class Routes {
  private static final int USUAL_ROWS = 100;
  private static final int MOST_ROWS = 1000;
  private static final int USUAL_CHARACTERS = 1000;
  private static final int MOST_CHARACTERS = 1_000_000;

  private static final Pattern WITH_ID = Pattern.compile("(object|types)/([^/]*)(.*)");

  private final Supplier<FileStore> stores;
  private final StorageDataFileEvaluator evaluator;
  private final Census.Latest census = new Census.Latest();

  Routes(Supplier<FileStore> stores, StorageDataFileEvaluator evaluator) {
    this.stores = stores;
    this.evaluator = evaluator;
  }

  void answer(String path, Query query, Reply reply) throws IOException {
    Matcher withId = WITH_ID.matcher(path);
    boolean hasId = withId.matches();
    String route = hasId ? withId.group(1) + "/{id}" + withId.group(3) : path;
    long id = hasId ? Query.parse("The id", withId.group(2), Long.MAX_VALUE) : 0;
    FileStore store = store();
    try (View view = new View(store)) {
      switch (route) {
        case "object/{id}" -> reply.json(object(view, id, query));
        case "types/{id}/rows" -> reply.json(rows(view, id, query));
        default -> {
          query.allow();
          switch (route) {
            case "root" -> reply.json(Entities.roots(view));
            case "dictionary" ->
                reply.send(200, "text/plain; charset=utf-8", dictionary(view).getBytes(UTF_8));
            case "maintenance/filesStatistics" -> reply.json(FileReport.of(store, evaluator));
            case "types" -> reply.json(census.of(view).toJson(view.origin));
            case "types/{id}/csv" -> {
              Table table = new Table(view, id);
              table.writeCsv(reply.download(table.fileName()));
            }
            default ->
                throw new Refusal(
                    404, "There is no such route. Start at /store-data/root or /store-data/types.");
          }
        }
      }
    }
  }

  private FileStore store() {
    try {
      return stores.get();
    } catch (StorageException e) {
      throw new Refusal(503, String.valueOf(e.getMessage()));
    }
  }

  private static JsonNode object(View view, long id, Query query) {
    query.allow("variableOffset", "variableLength", "valueLength");
    return new Entities(view, query.number("valueLength", USUAL_CHARACTERS, MOST_CHARACTERS))
        .page(
            id,
            query.number("variableOffset", 0, Integer.MAX_VALUE),
            query.number("variableLength", USUAL_ROWS, MOST_ROWS));
  }

  private JsonNode rows(View view, long id, Query query) {
    query.allow("offset", "limit");
    return new Table(view, id)
        .page(
            census.of(view),
            query.number("offset", 0, Integer.MAX_VALUE),
            query.number("limit", USUAL_ROWS, MOST_ROWS));
  }

  private static String dictionary(View view) {
    StringBuilder text = new StringBuilder();
    view.origin
        .definitions()
        .forEach((number, type) -> text.append(number).append(' ').append(type).append('\n'));
    return text.toString();
  }
}
