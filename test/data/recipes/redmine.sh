# Makes the current folder a Redmine of its own, with the recipe's lines in its test environment, and prepares DATABASE_URL.
cp -a /usr/share/redmine/. .
# Debian's links lead to the system's own instance.
rm Gemfile.lock instances config/database.yml
# Debian's line would override the option -e.
sed -i "/RAILS_ENV/d" config/boot.rb
mkdir -p instances/default/{config,log,tmp,files} tmp/pids
echo 'test: { adapter: postgresql }' | tee config/database.yml >instances/default/config/database.yml
printf 'gem "pg"\ngem "puma"\n' >Gemfile.local
printf 'Rails.application.configure do\n%s\nend\n' "$RECIPE" >>config/environments/test.rb

export RAILS_ENV=test REDMINE_LANG=en
bundle install --local --quiet
bin/rails db:migrate redmine:load_default_data
bin/rails runner '
  Setting.self_registration = "1"
  User.find_by(login: "admin").update!(password: "correct-horse-9", must_change_passwd: false)'
