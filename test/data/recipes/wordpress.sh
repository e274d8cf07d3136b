# Installs WordPress in the folder "public" and the database DB_NAME, with the recipe's lines in its configuration.
cp -rL /usr/share/wordpress public
mkdir public/wp-content/{uploads,mu-plugins}
cat >public/wp-config.php <<PHP
<?php
$RECIPE
define('DB_HOST', '$HOST');
define('DB_USER', '$USER');
define('DB_PASSWORD', '$PASSWORD');
define('DISABLE_WP_CRON', true);
\$table_prefix = 'wp_';
require_once __DIR__ . '/wp-settings.php';
PHP
cat >public/wp-content/mu-plugins/offline.php <<'PHP'
<?php
// Nothing may leave the machine: no update check, avatar or mail.
add_filter('pre_http_request', fn() => new WP_Error('offline', 'Requests are switched off.'));
add_filter('pre_option_show_avatars', '__return_zero');
add_filter('pre_wp_mail', '__return_true');
PHP
php <<'PHP'
<?php
define('WP_INSTALLING', true);
define('WP_SITEURL', 'http://localhost');
require 'public/wp-load.php';
require 'public/wp-admin/includes/upgrade.php';
wp_install('Blog', 'admin', 'admin@example.test', false, '', 'correct-horse-9');
update_option('uploads_use_yearmonth_folders', 0);
PHP
rm -rf public/wp-content/uploads/*
