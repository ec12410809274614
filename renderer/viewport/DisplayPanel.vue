<template>
  <section aria-label="Display" />
</template>
