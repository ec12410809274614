<script setup lang="ts">
/** Figures, each with its title. */
defineProps<{ label: string; rows: [title: string, text: string][] }>();
</script>

<template>
  <table class="figures" :aria-label="label">
    <tbody>
      <tr v-for="[title, text] in rows" :key="title">
        <th scope="row" class="muted">{{ title }}</th>
        <td>{{ text }}</td>
      </tr>
    </tbody>
  </table>
</template>
