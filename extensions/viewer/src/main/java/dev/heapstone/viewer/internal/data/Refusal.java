package dev.heapstone.viewer.internal.data;

/** Why a request gets no answer, for the one who has sent it. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** As in HTTP. */
  public final int status;

  public Refusal(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }
}
