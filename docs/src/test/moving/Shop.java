import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.serializer.collections.lazy.LazyArrayList;
import org.eclipse.serializer.reference.Lazy;

/** An application's model. Moving over changes just its imports. */
class Shop {
  enum State {
    NEW
  }

  record Rating(State state, int stars) {}

  static class Order {
    Shop shop;
    String book;
  }

  final Map<Integer, Lazy<List<Order>>> years = new LinkedHashMap<>();
  /** Without it, EclipseStore 2.1.3 fails to load the enum in the lazy record. */
  State state = State.NEW;

  Lazy<Order> first;
  Lazy<Rating> rating = Lazy.Reference(new Rating(State.NEW, 5));
  Lazy<Integer> shelves = Lazy.Reference(12);
  Object extra = Lazy.Reference("extra");
  final LazyArrayList<String> titles = new LazyArrayList<>();
  Lazy<String> motto = Lazy.Reference("Read on");
  Lazy<String> nothing = Lazy.Reference(null);

  Shop() {
    first = Lazy.Reference(sell(2025, "Emma"));
    sell(2026, "Ivanhoe");
  }

  Order sell(int year, String book) {
    Order order = new Order();
    order.shop = this;
    order.book = book;
    titles.add(book);
    years.computeIfAbsent(year, key -> Lazy.Reference(new ArrayList<>())).get().add(order);
    return order;
  }
}
