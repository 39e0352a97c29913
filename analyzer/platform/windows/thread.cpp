#include "platform/thread.h"

#include <process.h>

#include <bit>
#include <cerrno>
#include <utility>

#include "platform/windows/win32.h"

namespace relata::platform {

SystemThread::SystemThread(std::function<void()> work, std::size_t stackBytes)
    : work_(std::move(work)) {
  const auto enter = [](void* self) -> unsigned {
    static_cast<SystemThread*>(self)->work_();
    return 0;
  };
  handle_ = std::bit_cast<void*>(_beginthreadex(nullptr, static_cast<unsigned>(stackBytes), enter,
                                                this, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr));
  if (handle_ == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot start a thread");
  }
}

SystemThread::~SystemThread() { WaitForSingleObject(Handle(handle_).get(), INFINITE); }

void lowerThreadPriority() { SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL); }

}  // namespace relata::platform
