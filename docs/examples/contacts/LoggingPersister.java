package contacts;

import dev.heapstone.base.wrapping.GenerateWrapperFor;
import dev.heapstone.base.wrapping.Wrapper;
import dev.heapstone.persistence.Persister;
import dev.heapstone.persistence._wrapper.WrapperPersister;

/** A wrapper. */
@GenerateWrapperFor("dev.heapstone.persistence.Persister")
final class LoggingPersister extends Wrapper.Abstract<Persister> implements WrapperPersister {
  LoggingPersister(Persister target) {
    super(target);
  }

  @Override
  public long store(Object instance) {
    System.out.println("Storing " + instance);
    return wrapped().store(instance);
  }
}
