#include <gmock/gmock.h>

#include "base/thread.h"

/// Runs the tests on the deep stack that the product's own threads have.
int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  int status = 1;
  {
    const relata::Thread tests([&] { status = RUN_ALL_TESTS(); });
  }
  return status;
}
