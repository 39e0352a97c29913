#include "platform/thread.h"

#include <pthread.h>
#include <sys/resource.h>

#include <bit>
#include <system_error>
#include <utility>

namespace relata::platform {

SystemThread::SystemThread(std::function<void()> work, std::size_t stackBytes)
    : work_(std::move(work)) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stackBytes);
  const auto enter = [](void* self) -> void* {
    static_cast<SystemThread*>(self)->work_();
    return nullptr;
  };
  pthread_t thread{};
  const int error = pthread_create(&thread, &attributes, enter, this);
  pthread_attr_destroy(&attributes);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start a thread");
  handle_ = std::bit_cast<void*>(thread);
}

SystemThread::~SystemThread() { pthread_join(std::bit_cast<pthread_t>(handle_), nullptr); }

void lowerThreadPriority() {
#if defined(__linux__)
  // Only on Linux does this apply to the calling thread and not to the whole process.
  constexpr int niceness = 10;
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + niceness);
#elif defined(__APPLE__)
  pthread_set_qos_class_self_np(QOS_CLASS_UTILITY, 0);
#endif
}

}  // namespace relata::platform
