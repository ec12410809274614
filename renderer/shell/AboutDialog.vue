<script setup lang="ts">
import { shallowRef } from 'vue';
import type { About } from '../../main/workspace/credits.ts';
import iconAddress from '../../resources/icons/icon.svg';
import ModalDialog from '../controls/ModalDialog.vue';
import { useMessages } from '../state/messages.ts';
import { ask } from '../state/workspace.ts';

const about = shallowRef<About>();
void useMessages().attempt(async () => (about.value = await ask('about', {})));
</script>

<template>
  <ModalDialog title="About Swage" dismissal="Close" class="about">
    <div class="product">
      <img :src="iconAddress" alt="" width="40" height="40" />
      <p v-if="about">
        Version {{ about.version }}, under the {{ about.licence }} licence.<br />
        <span class="muted">It works offline, and is built with these packages:</span>
      </p>
    </div>
    <ul aria-label="Licences">
      <li v-for="{ name, version, licence, text } in about?.packages" :key="name">
        <details>
          <summary>
            {{ name }} <span class="muted">{{ version }} · {{ licence }}</span>
          </summary>
          <p class="help">{{ text || 'The package has no text of its licence.' }}</p>
        </details>
      </li>
    </ul>
  </ModalDialog>
</template>

<style scoped>
dialog.about {
  width: 560px;
}
.product {
  display: flex;
  align-items: center;
  gap: 12px;
}
ul {
  height: min(320px, 50vh);
  border: 1px solid var(--border);
  border-radius: 4px;
  background: var(--field);
  overflow-y: auto;
}
summary {
  padding: 4px 8px;
  cursor: pointer;
}
.help {
  padding: 2px 20px 10px;
  white-space: pre-wrap;
}
</style>
