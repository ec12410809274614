import { StorageSerializers, useSessionStorage } from '@vueuse/core';
import type { Ref } from 'vue';

/** A value that outlives a reload of the page. It is replaced, never changed in place. */
export function remembered<Value>(key: string, initial: Value): Ref<Value> {
  return useSessionStorage(`swage.${key}`, initial, {
    serializer: StorageSerializers.object,
    shallow: true,
    deep: false,
    listenToStorageChanges: false,
    // With storage full or switched off, the value still lasts as long as the page.
    onError: () => undefined,
  }) as Ref<Value>;
}
