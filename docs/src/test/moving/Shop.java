import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.serializer.reference.Lazy;

/** An application's model. Moving over changes just its import. */
class Shop {
  static class Order {
    Shop shop;
    String book;
  }

  final Map<Integer, Lazy<List<Order>>> years = new LinkedHashMap<>();
  Lazy<Order> first;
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
    years.computeIfAbsent(year, key -> Lazy.Reference(new ArrayList<>())).get().add(order);
    return order;
  }
}
